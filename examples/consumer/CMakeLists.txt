# Three small programs that use an installed risray:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)

find_package(risray 1.0 REQUIRED)

add_executable(orders orders.c)
target_link_libraries(orders PRIVATE risray::c)

add_executable(beam beam.cpp)
target_link_libraries(beam PRIVATE risray::plugin)

if(TARGET risray::scene)
    add_executable(study study.cpp)
    target_link_libraries(study PRIVATE risray::scene)
endif()
