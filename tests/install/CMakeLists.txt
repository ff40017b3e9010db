# One program in one LANGUAGE, from SOURCE, linked with each of the installed libraries.
cmake_minimum_required(VERSION 3.19)
project(block LANGUAGES ${LANGUAGE})

find_package(motjvie 999 QUIET)
if(motjvie_FOUND)
  message(FATAL_ERROR "motjvie ${motjvie_VERSION} was taken for a later release")
endif()
find_package(motjvie ${VERSION} EXACT REQUIRED)
find_package(motjvie 1.0 REQUIRED)

# The package must raise this to C++17.
set(CMAKE_CXX_STANDARD 11)

add_library(objects OBJECT ${SOURCE})
if(LANGUAGE STREQUAL "Fortran")
  target_sources(objects PRIVATE "${motjvie_FORTRAN_SOURCE}")
endif()
target_link_libraries(objects PRIVATE motjvie::motjvie)

add_executable(shared $<TARGET_OBJECTS:objects>)
target_link_libraries(shared PRIVATE motjvie::motjvie)
add_executable(static $<TARGET_OBJECTS:objects>)
target_link_libraries(static PRIVATE motjvie::static)
add_custom_target(version ALL motjvie::command --version)
