# The formulas on other libraries' vectors, built as a user would: plainly, and with fused multiply-add.
stereofield_add_juce(stereofield-juce-core juce_core)
target_compile_options(stereofield-juce-core PRIVATE -O0) # the test only has to link with it
add_library(stereofield-catch-main OBJECT EXCLUDE_FROM_ALL ../../examples/main.cpp)
target_compile_options(stereofield-catch-main PRIVATE -O0)
target_compile_features(stereofield-catch-main PRIVATE cxx_std_20)
target_link_libraries(stereofield-catch-main PRIVATE Catch2::Catch2)

function(add_formula_tests name)
  add_executable(${name} EXCLUDE_FROM_ALL vectors.cpp ../formulas.cpp)
  target_compile_options(${name} PRIVATE -O2 ${ARGN})
  target_link_libraries(${name} PRIVATE stereofield-test-settings stereofield-catch-main stereofield-juce-core Catch2::Catch2)
  target_include_directories(${name} SYSTEM PRIVATE "${STEREOFIELD_XSIMD_INCLUDE}")
endfunction()
add_formula_tests(stereofield-formulas-plain)
add_formula_tests(stereofield-formulas-fused -march=x86-64-v3 -ffp-contract=fast)
