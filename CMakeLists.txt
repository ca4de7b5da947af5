cmake_minimum_required(VERSION 3.18...3.30)
project(gpurel LANGUAGES NONE)

# The CUDA backend compiles these at run time.
install(DIRECTORY kernels/ DESTINATION gpurel/_kernels PATTERN cpu EXCLUDE)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(Python COMPONENTS Interpreter Development.Module)
endif()
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" OR MSVC OR NOT Python_Development.Module_FOUND)
  message(WARNING "No GCC or Clang with Python's headers: gpurel will run on its numpy backend.")
  return()
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
option(GPUREL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
if(GPUREL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(_native NB_STATIC NOMINSIZE kernels/cpu/binding.cpp kernels/cpu/jit/machine_code.cpp)

# A checkout runs these kernels only while its sources match. See gpurel/_checkout.py.
file(GLOB_RECURSE sources kernels/cpu/*pp)
foreach(source ${sources} kernels/philox.hpp kernels/spline.hpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(SHA256 ${source} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest ${digests})
target_compile_definitions(_native PRIVATE GPUREL_SOURCES="${digest}")

function(add_instruction_set name)
  add_library(${name} OBJECT kernels/cpu/kernels.cpp)
  target_compile_definitions(${name} PRIVATE GPUREL_KERNELS=${name}_kernels)
  # Rows are read as floats and as integers. GCC's rearranging of expressions would undo
  # the interleaving of independent vectors that hides their latency.
  target_compile_options(${name} PRIVATE ${ARGN} -Wall -Wextra -ffp-contract=off -fno-math-errno
                         -fno-strict-aliasing "$<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter;-fno-tree-reassoc>")
  target_link_libraries(_native PRIVATE ${name})
endfunction()

add_instruction_set(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  add_instruction_set(avx2 -mavx2 -mfma)
  add_instruction_set(avx512 -mfma -mavx512f -mavx512dq -mavx512bw -mavx512vl)
  target_compile_definitions(_native PRIVATE GPUREL_HAS_X86_SETS)
endif()

install(TARGETS _native LIBRARY DESTINATION gpurel)
