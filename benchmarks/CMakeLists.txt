# Each file is a program that prints a section of docs/benchmarks.md. The peers are needed nowhere else.
# OMPL's own package file names Boost libraries that Debian does not install with it.
find_path(OMPL_INCLUDE_DIR ompl/config.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7 REQUIRED)
find_library(OMPL_LIBRARY ompl REQUIRED)

function(kinopath_add_benchmark name source)
  kinopath_add_program(${name} "${source}")
  target_compile_definitions(${name} PRIVATE KINOPATH_DATA_DIR="${KINOPATH_DATA_DIR}"
                                             KINOPATH_BIN_DIR="${PROJECT_BINARY_DIR}/bin")
endfunction()

add_library(system_ompl INTERFACE)
target_include_directories(system_ompl SYSTEM INTERFACE ${OMPL_INCLUDE_DIR})
target_link_libraries(system_ompl INTERFACE ${OMPL_LIBRARY})
kinopath_add_benchmark(ompl_unit programs/ompl_unit.cpp)
target_link_libraries(ompl_unit PRIVATE system_ompl)

# Debian builds OMPL with its assertions on, which flatters every ratio. conda-forge builds it with them off.
set(KINOPATH_PEER_OMPL "" CACHE PATH "A conda environment with ompl and libboost-headers, to run in place of Debian's")
add_library(peer_ompl INTERFACE)
if(KINOPATH_PEER_OMPL)
  # The environment lends only OMPL, and the Boost and libstdc++ that it was built with.
  set(lent "${CMAKE_CURRENT_BINARY_DIR}/peer-include")
  file(GLOB ompl_headers "${KINOPATH_PEER_OMPL}/include/ompl-*/ompl")
  file(MAKE_DIRECTORY "${lent}")
  file(CREATE_LINK "${ompl_headers}" "${lent}/ompl" SYMBOLIC)
  file(CREATE_LINK "${KINOPATH_PEER_OMPL}/include/boost" "${lent}/boost" SYMBOLIC)
  target_include_directories(peer_ompl SYSTEM INTERFACE "${lent}")
  target_link_libraries(peer_ompl INTERFACE "${KINOPATH_PEER_OMPL}/lib/libompl.so" "${KINOPATH_PEER_OMPL}/lib/libstdc++.so")
else()
  target_link_libraries(peer_ompl INTERFACE system_ompl)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  kinopath_add_benchmark(bench_${name} "${source}")
  add_dependencies(bench_${name} ompl_unit)
endforeach()
foreach(name IN ITEMS curves default_planner robots sampling stock_arms trees)
  target_link_libraries(bench_${name} PRIVATE peer_ompl)
endforeach()
target_link_libraries(bench_compile_time PRIVATE system_ompl)

find_package(CGAL REQUIRED)
target_link_libraries(bench_polygons PRIVATE CGAL::CGAL)

find_package(assimp REQUIRED CONFIG)
find_package(fcl REQUIRED CONFIG)
target_link_libraries(bench_stock_arms PRIVATE fcl)

# The flags that a consumer's own build would have.
set(folders "$<REMOVE_DUPLICATES:$<TARGET_PROPERTY:bench_compile_time,INCLUDE_DIRECTORIES>>")
set(folders "$<FILTER:${folders},EXCLUDE,^/usr/include$>")
target_compile_definitions(
  bench_compile_time PRIVATE KINOPATH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                             "KINOPATH_COMPILE=\"${CMAKE_CXX_COMPILER} -std=c++20 -DNDEBUG -I'$<JOIN:${folders},' -I'>'\"")
