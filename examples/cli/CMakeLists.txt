find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
kinopath_add_program(kinopath_cli ${sources})
target_link_libraries(kinopath_cli PRIVATE CLI11::CLI11)
set_target_properties(kinopath_cli PROPERTIES OUTPUT_NAME kinopath)

# The command prints its own man page and completion, so they cannot differ from its options.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET kinopath_cli POST_BUILD
                     COMMAND kinopath_cli --man > "${PROJECT_BINARY_DIR}/kinopath.1"
                     COMMAND kinopath_cli --completion bash > "${PROJECT_BINARY_DIR}/kinopath.bash" VERBATIM)
endif()
