# Shows Doxygen a header as its users see it.

# The inline namespace is named after the release and the compiler's flags, and nobody types it.
s/::inline STEREOFIELD_ABI//
s/^inline namespace STEREOFIELD_ABI \{$//
s/^\} \/\/ namespace STEREOFIELD_ABI$//

# Internals that stand in a public header are left out.
/^namespace (stereofield::)?detail \{$/,/^\} \/\/ namespace (stereofield::)?detail$/s/.*//
s/detail:://g

# Doxygen asks for comments only within a namespace that has one.
s/^namespace stereofield \{$/\/** The whole library. *\/ &/

s/^protected:$/private:/
s/^  friend [A-Za-z:]+<.*>;$//

# Doxygen cannot follow a using declaration into a template.
s/^  using .*::set_averaging;/  void set_averaging(Averaging mode) noexcept;/
s/^  using .*::averaging;/  Averaging averaging() const noexcept;/
s/^  using .*::process(_mono)?;//

# A range shows its plain numbers. Where it only names a shared constant, its comment has them.
s/static_cast<(T|double)>\((-?[0-9.]+)L?\)/\2/g
s/(Range<\w+> \w+_range)( = .*|\{gain_range.*\});/\1;/

# A page of the manual becomes a link.
s/docs\/([a-z-]+\.md)/[the manual](docs\/\1)/
