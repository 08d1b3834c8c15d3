cmake_minimum_required(VERSION 3.18)
project(symbreak LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(SYMBREAK_WERROR "Treat compiler warnings as errors" OFF)
option(SYMBREAK_ASSERTIONS "Check the kernels' preconditions and invariants" OFF)
option(SYMBREAK_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SYMBREAK_IN_PLACE "Put the modules beside their sources" OFF)
option(SYMBREAK_UNITY "Compile many files as one unit: a quicker first build, but slower rebuilds" ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_STRIP_TRAILING_WHITESPACE OUTPUT_VARIABLE nanobind_ROOT)
find_package(nanobind CONFIG REQUIRED)

if(SYMBREAK_SANITIZE)
  set(keep_symbols NOSTRIP)
endif()

# Adds the sources of these folders to `sources`, as one unit of compilation. Larger units would save a little work,
# but keep few cores busy and need over 1 GB of memory each.
function(add_unit unit)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${unit})
  set(sources ${sources} ${files} PARENT_SCOPE)
endfunction()

# Builds the module PACKAGE.native.NAME from `sources`, and empties that list.
function(add_kernels package name)
  nanobind_add_module(${name} NOMINSIZE NB_SUPPRESS_WARNINGS ${keep_symbols} ${sources})
  set(sources "" PARENT_SCOPE)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${SYMBREAK_UNITY} UNITY_BUILD_MODE GROUP)
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${SYMBREAK_WERROR}>:-Werror>)
  target_compile_definitions(${name} PRIVATE $<$<BOOL:${SYMBREAK_ASSERTIONS}>:SYMBREAK_ASSERTIONS>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
    # GCC 12 warns, wrongly, of overlapping copies inside std::string's operator+.
    target_compile_options(${name} PRIVATE -Wno-restrict)
  endif()
  if(SYMBREAK_SANITIZE)
    target_compile_options(${name} PRIVATE -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
                                           -D_GLIBCXX_ASSERTIONS)
    target_link_options(${name} PRIVATE -fsanitize=address,undefined)
  endif()
  if(SYMBREAK_IN_PLACE)
    set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_SOURCE_DIR}/${package}/native")
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION "${package}/native")
endfunction()

set(front symbreak/native)
add_unit(core ${front}/base ${front}/formula ${front}/groups ${front}/detect ${front}/simplify)
add_unit(revealing ${front}/reveal ${front}/relaxation)
add_unit(breaking ${front}/breaking ${front}/proofs ${front}/search)
add_unit(bindings ${front}/bindings/symmetry)
add_kernels(symbreak symmetry)

# A folder that two modules share must have the same unit's name in both.
set(zap zapsolver/native)
add_unit(core ${front}/groups ${zap}/groups ${zap}/transport)
add_unit(search ${zap}/proof ${zap}/search ${zap}/bindings)
add_kernels(zapsolver zap)

add_unit(core ${front}/base ${front}/files ${front}/bindings/problems)
add_kernels(symbreak problems)

# -O3 and two passes of GCC's -O2 cost much more to compile than they gain, except in ZAP's search.
function(compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${SYMBREAK_SANITIZE}>>>:-O2>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -fno-inline-functions -fno-schedule-insns2)
  endif()
endfunction()
compile_quickly(problems)
compile_quickly(symmetry)
# GCC stops inlining once a large unit has grown by 40%, and detection then runs up to a fifth more instructions.
target_compile_options(symmetry PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=90>)

if(TARGET nanobind-static)
  compile_quickly(nanobind-static)
  # Compiling its files one by one is mostly reading the same headers again.
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ${SYMBREAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endif()
