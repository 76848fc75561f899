# Each file is a program. Run it from the project's root, with the picture to write as its argument.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  kinopath_add_program(example_${name} "${source}")
  kinopath_optimise_lightly(example_${name})
endforeach()
