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
