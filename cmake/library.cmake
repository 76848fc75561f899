# kinopath::kinopath, with the two libraries that it needs fetched where they are not installed.

include(FetchContent)

# Takes only the headers, so that the library's own CMake project adds no targets or options to the consumer's.
function(kinopath_fetch_headers target name repository tag folder)
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON SOURCE_SUBDIR no-project)
  FetchContent_MakeAvailable(${name})
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE "${${name}_SOURCE_DIR}/${folder}")
endfunction()

# No version is asked of Eigen: "3.4" rejects Eigen 5, and "3.4...5" rejects 3.4.0.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE)
endif()
if(NOT TARGET Eigen3::Eigen)
  kinopath_fetch_headers(Eigen3::Eigen eigen https://gitlab.com/libeigen/eigen.git 3.4.0 .)
endif()
if(NOT TARGET nanoflann::nanoflann)
  find_package(nanoflann QUIET)
endif()
if(NOT TARGET nanoflann::nanoflann)
  kinopath_fetch_headers(nanoflann::nanoflann nanoflann https://github.com/jlblancoc/nanoflann.git v1.4.3 include)
endif()
find_package(Threads REQUIRED)

add_library(kinopath INTERFACE)
add_library(kinopath::kinopath ALIAS kinopath)
target_compile_features(kinopath INTERFACE cxx_std_20)
target_include_directories(kinopath INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                              "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(kinopath INTERFACE Eigen3::Eigen nanoflann::nanoflann Threads::Threads)

include(${CMAKE_CURRENT_LIST_DIR}/components.cmake)
