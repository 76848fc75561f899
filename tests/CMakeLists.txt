find_package(Catch2 REQUIRED)
find_package(GEOS REQUIRED)
include(Catch)

add_library(test_support OBJECT support/main.cpp)
target_link_libraries(test_support PUBLIC Catch2::Catch2)
kinopath_optimise_lightly(test_support)
target_compile_features(test_support PUBLIC cxx_std_20)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC KINOPATH_DATA_DIR="${KINOPATH_DATA_DIR}"
                                               KINOPATH_BIN_DIR="${PROJECT_BINARY_DIR}/bin")
if(NOT EXISTS "${KINOPATH_DATA_DIR}")
  message(NOTICE "KINOPATH_DATA_DIR is absent (${KINOPATH_DATA_DIR}): the tests on published data will be skipped")
endif()

# One program for each folder, compiled as one unit.
function(kinopath_add_tests folder label)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  kinopath_add_program(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support ${ARGN})
  kinopath_optimise_lightly(test_${folder})
  set_target_properties(test_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  catch_discover_tests(test_${folder} TEST_PREFIX "${folder}: " WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                       PROPERTIES LABELS ${label} SKIP_REGULAR_EXPRESSION "skipped:" TIMEOUT 300)
endfunction()

# The checks that are left out take long to compile in Eigen, and the address sanitizer finds most of what they would.
# Instrumented code draws false warnings from GCC.
option(KINOPATH_SANITIZE_TESTS "Run the library's tests under the address and undefined-behaviour sanitizers" OFF)
set(sanitizers -fsanitize=address,undefined -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr
               -fno-sanitize-recover=all)

file(GLOB files RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS */*_test.cpp)
list(TRANSFORM files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders budgets cli)
foreach(folder IN LISTS folders)
  kinopath_add_tests(${folder} library GEOS::geos_c)
  if(KINOPATH_SANITIZE_TESTS)
    target_compile_options(test_${folder} PRIVATE ${sanitizers} -UNDEBUG -Wno-error)
    target_link_options(test_${folder} PRIVATE ${sanitizers})
  endif()
endforeach()

target_compile_options(test_plan PRIVATE -UKINOPATH_PRECOMPILED) # From the headers alone, and so with the sanitizers.

kinopath_add_tests(budgets library) # It holds every algorithm, which the sanitizers would take minutes to compile.
kinopath_add_tests(cli command)
add_dependencies(test_cli kinopath_cli)

file(GLOB examples CONFIGURE_DEPENDS ../examples/*.cpp)
foreach(example IN LISTS examples)
  get_filename_component(name "${example}" NAME_WE)
  add_test(NAME "example: ${name}" COMMAND example_${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.svg"
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endforeach()

include(manual.cmake)
