# The CMake package, from C++ and from Fortran.
cmake_minimum_required(VERSION 3.12)
project(gsf_consumer CXX Fortran)
find_package(gsf 1.0 REQUIRED COMPONENTS selfforce fortran ${WANTED} OPTIONAL_COMPONENTS absent)

add_executable(redshift redshift.cpp)
target_link_libraries(redshift PRIVATE gsf::selfforce)

add_executable(force force.f90)
target_link_libraries(force PRIVATE gsf::fortran)
