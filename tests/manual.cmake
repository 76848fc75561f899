# Compiles and runs the C++ in the README and in docs/, so that it cannot go stale.

# Sets `code` to the C++ blocks of a page, one after another.
function(kinopath_read_code page)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
  file(READ "${page}" text)
  set(code "")
  while(text MATCHES "```cpp\n([^`]*)```(.*)")
    string(APPEND code "${CMAKE_MATCH_1}")
    set(text "${CMAKE_MATCH_2}")
  endwhile()
  set(code "${code}" PARENT_SCOPE)
endfunction()

function(kinopath_add_code_test name code)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "@code@" @ONLY)
  kinopath_add_program(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  kinopath_optimise_lightly(${name})
  add_test(NAME "manual: ${name}" COMMAND ${name})
endfunction()

file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/examples")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/examples/data" "${CMAKE_CURRENT_BINARY_DIR}/examples/data" SYMBOLIC)

kinopath_read_code("${PROJECT_SOURCE_DIR}/README.md")
kinopath_add_code_test(readme "${code}")

# The blocks of one page are the statements of one scope.
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
set(program "#include <iostream>\n#include <kinopath/io.hpp>\n#include <kinopath/kinopath.hpp>\n")
string(APPEND program "#ifdef KINOPATH_HAS_MESHES\n#include <kinopath/io/meshes.hpp>\n#endif\n")
foreach(header IN ITEMS multiagent/floor_fleet multiagent/lifelong plan/arm plan/trajectory roadmaps/prism_roadmap)
  string(APPEND program "#include <kinopath/${header}.hpp>\n")
endforeach()
string(APPEND program "namespace kp = kinopath;\nint main() {\n")
foreach(page IN LISTS pages)
  kinopath_read_code("${page}")
  if(code MATCHES "read_urdf_with_meshes|read_mesh" AND NOT TARGET kinopath::meshes)
    continue()
  endif()
  string(APPEND program "[] {  // ${page}\n${code}}();\n")
endforeach()
kinopath_add_code_test(docs "${program}}\n")
set_tests_properties("manual: docs" PROPERTIES FAIL_REGULAR_EXPRESSION "broken: ")  # A law, as the pages print it.
target_compile_options(docs PRIVATE -O0 -Wno-unused-variable -Wno-unused-but-set-variable)
