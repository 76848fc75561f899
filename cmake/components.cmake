# The targets that need more than Eigen and nanoflann. Each exists where its libraries are found. The installed package
# runs this file too, so what counts is the consumer's machine.

# Makes kinopath::<name> from the libraries that follow, or sets kinopath_<name>_MISSING to those that are not there.
function(kinopath_add_component name)
  set(missing "")
  foreach(library IN LISTS ARGN)
    if(NOT TARGET ${library})
      list(APPEND missing ${library})
    endif()
  endforeach()
  set(kinopath_${name}_MISSING "${missing}" PARENT_SCOPE)
  if(missing OR TARGET kinopath::${name})
    return()
  endif()
  if(TARGET kinopath)
    add_library(kinopath_${name} INTERFACE)
    add_library(kinopath::${name} ALIAS kinopath_${name})
    target_link_libraries(kinopath_${name} INTERFACE kinopath::kinopath ${ARGN})
  else()
    add_library(kinopath::${name} INTERFACE IMPORTED)
    target_link_libraries(kinopath::${name} INTERFACE kinopath::kinopath ${ARGN})
  endif()
endfunction()

find_package(yaml-cpp QUIET)
find_package(PNG QUIET)
set(kinopath_yaml yaml-cpp::yaml-cpp)
if(NOT TARGET yaml-cpp::yaml-cpp AND TARGET yaml-cpp) # Its name before version 0.8.
  set(kinopath_yaml yaml-cpp)
endif()
find_package(nlohmann_json QUIET)
find_package(tinyxml2 QUIET)
find_package(urdfdom QUIET)
kinopath_add_component(io ${kinopath_yaml} PNG::PNG nlohmann_json::nlohmann_json tinyxml2::tinyxml2 urdfdom::urdfdom_model)

find_package(assimp QUIET CONFIG)
kinopath_add_component(meshes kinopath::io assimp::assimp)

find_package(Boost QUIET CONFIG)
kinopath_add_component(voronoi Boost::headers)

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND NOT TARGET PkgConfig::kinopath_cbc)
  pkg_check_modules(kinopath_cbc QUIET IMPORTED_TARGET GLOBAL cbc)
endif()
kinopath_add_component(milp PkgConfig::kinopath_cbc)

if(PKG_CONFIG_FOUND AND NOT TARGET PkgConfig::kinopath_geographiclib)
  pkg_check_modules(kinopath_geographiclib QUIET IMPORTED_TARGET GLOBAL geographiclib)
endif()
kinopath_add_component(geographic PkgConfig::kinopath_geographiclib)

# The default planner, compiled once and with the consumer's own flags. It is built only if something links it.
if(NOT TARGET kinopath::precompiled)
  add_library(kinopath_precompiled STATIC EXCLUDE_FROM_ALL "${CMAKE_CURRENT_LIST_DIR}/precompiled.cpp")
  add_library(kinopath::precompiled ALIAS kinopath_precompiled)
  target_link_libraries(kinopath_precompiled PUBLIC kinopath::kinopath)
  target_compile_definitions(kinopath_precompiled PUBLIC KINOPATH_PRECOMPILED)
  set_target_properties(kinopath_precompiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
endif()
