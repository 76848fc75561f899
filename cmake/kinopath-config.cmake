include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
find_dependency(nanoflann)
find_dependency(Threads)

include("${CMAKE_CURRENT_LIST_DIR}/kinopath-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/components.cmake")

foreach(kinopath_component IN LISTS kinopath_FIND_COMPONENTS)
  if(TARGET kinopath::${kinopath_component})
    set(kinopath_${kinopath_component}_FOUND TRUE)
  elseif(kinopath_FIND_REQUIRED_${kinopath_component})
    set(kinopath_FOUND FALSE)
    set(kinopath_NOT_FOUND_MESSAGE
        "there is no kinopath::${kinopath_component} here. It lacks: ${kinopath_${kinopath_component}_MISSING}")
  endif()
endforeach()
