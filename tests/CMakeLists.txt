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

# One program of the tests in some folders. It is compiled as one unit, so that they share what they instantiate.
function(kinopath_add_tests name)
  list(TRANSFORM ARGN APPEND "/*_test.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  kinopath_add_program(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_support GEOS::geos_c)
  kinopath_optimise_lightly(test_${name})
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  catch_discover_tests(test_${name} TEST_PREFIX "${name}: " WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                       PROPERTIES SKIP_REGULAR_EXPRESSION "skipped:" TIMEOUT 300)
endfunction()

kinopath_add_tests(planners grids plan roadmaps sampling smoothing)
kinopath_add_tests(foundations control core curves geometry search spaces worlds)
kinopath_add_tests(missions io multiagent tours)
kinopath_add_tests(everything everything)
kinopath_add_tests(command cli)

# Mesh files need Assimp, and the oracle for arms of meshes is FCL.
find_package(fcl QUIET CONFIG)
if(TARGET kinopath::meshes AND TARGET fcl)
  kinopath_add_tests(meshes meshes)
  target_link_libraries(test_meshes PRIVATE fcl)
else()
  message(NOTICE "Assimp or FCL is absent: the tests of meshes are left out")
endif()

add_dependencies(test_command kinopath_cli)
target_compile_options(test_planners PRIVATE -UKINOPATH_PRECOMPILED) # From the headers alone, with the sanitizers.

# The checks that are left out take long to compile in Eigen, and so do checks of addresses that are inlined.
# Instrumented code draws false warnings from GCC.
option(KINOPATH_SANITIZE_TESTS "Run the library's tests under the address and undefined-behaviour sanitizers" OFF)
set(sanitizers -fsanitize=address,undefined -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr
               -fno-sanitize-address-use-after-scope -fno-sanitize-recover=all
               $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
if(KINOPATH_SANITIZE_TESTS)
  foreach(name IN ITEMS planners foundations missions) # Every algorithm in every space would take minutes more.
    target_compile_options(test_${name} PRIVATE ${sanitizers} -UNDEBUG -w)
    target_link_options(test_${name} PRIVATE ${sanitizers})
  endforeach()
endif()

file(GLOB examples CONFIGURE_DEPENDS ../examples/*.cpp)
foreach(example IN LISTS examples)
  get_filename_component(name "${example}" NAME_WE)
  add_test(NAME "example: ${name}" COMMAND example_${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.svg"
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endforeach()

include(manual.cmake)
