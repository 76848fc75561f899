# Each file is a program that prints a section of docs/benchmarks.md. The peers are needed nowhere else.
# OMPL's own package file names Boost libraries that Debian does not install with it.
find_path(OMPL_INCLUDE_DIR ompl/config.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7 REQUIRED)
find_library(OMPL_LIBRARY ompl REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  kinopath_add_program(bench_${name} "${source}")
  target_compile_definitions(bench_${name} PRIVATE KINOPATH_DATA_DIR="${KINOPATH_DATA_DIR}"
                                                   KINOPATH_BIN_DIR="${PROJECT_BINARY_DIR}/bin")
  target_include_directories(bench_${name} SYSTEM PRIVATE ${OMPL_INCLUDE_DIR})
  target_link_libraries(bench_${name} PRIVATE ${OMPL_LIBRARY})
endforeach()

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
