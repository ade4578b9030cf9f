# The library from CMake, through its pkg-config modules.
cmake_minimum_required(VERSION 3.12)
project(gsf_consumer CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GSF REQUIRED IMPORTED_TARGET gsf>=1.0)

add_executable(redshift redshift.cpp)
target_link_libraries(redshift PRIVATE PkgConfig::GSF)
