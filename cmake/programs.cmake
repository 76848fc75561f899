# How the project's own programs are built. None of this reaches a consumer.

option(KINOPATH_WARNINGS_AS_ERRORS "Stop at any warning in the project's own programs" OFF)

# For programs whose speed does not matter. They are built sooner.
function(kinopath_optimise_lightly name)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

function(kinopath_add_program name)
  if(NOT TARGET kinopath::io OR NOT TARGET kinopath::voronoi)
    message(FATAL_ERROR "${name} needs ${kinopath_io_MISSING} ${kinopath_voronoi_MISSING}. Run scripts/demo to "
                        "install what is missing, or pass -DKINOPATH_BUILD_CLI=OFF for the library alone.")
  endif()
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE kinopath::io kinopath::voronoi kinopath::precompiled)
  if(TARGET kinopath::milp)
    target_link_libraries(${name} PRIVATE kinopath::milp)
    target_compile_definitions(${name} PRIVATE KINOPATH_HAS_MILP)
  endif()
  if(TARGET kinopath::meshes)
    target_link_libraries(${name} PRIVATE kinopath::meshes)
    target_compile_definitions(${name} PRIVATE KINOPATH_HAS_MESHES)
  endif()
  if(TARGET kinopath::geographic)
    target_link_libraries(${name} PRIVATE kinopath::geographic)
    target_compile_definitions(${name} PRIVATE KINOPATH_HAS_GEOGRAPHIC)
  endif()
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin" CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                           $<$<BOOL:${KINOPATH_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()
