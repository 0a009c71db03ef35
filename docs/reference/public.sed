# Shows Doxygen a header as its users see it.

# The inline namespace is named after the compiler's flags, and nobody types it.
s/::inline STEREOFIELD_ABI//
s/^inline namespace STEREOFIELD_ABI \{$//
s/^\} \/\/ namespace STEREOFIELD_ABI$//

# Doxygen asks for comments only within a namespace that has one.
s/^namespace stereofield \{$/\/** The whole library. *\/ &/

s/^protected:$/private:/
s/^  friend [A-Za-z:]+<.*>;$//

# Doxygen cannot follow a using declaration into a template.
s/^  using .*::set_averaging;/  void set_averaging(Averaging mode) noexcept;/
s/^  using .*::averaging;/  Averaging averaging() const noexcept;/
s/^  using .*::process(_mono)?;//

# Internals that stand in a public header are left out.
/^namespace detail \{$/,/^\} \/\/ namespace detail$/s/.*//
