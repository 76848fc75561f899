find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
kinopath_add_program(kinopath_cli ${sources})
target_link_libraries(kinopath_cli PRIVATE CLI11::CLI11)
set_target_properties(kinopath_cli PROPERTIES OUTPUT_NAME kinopath)
