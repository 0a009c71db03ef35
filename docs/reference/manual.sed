# Adapts the manual's links. Doxygen finds a page but not its headings, and the other files lie three folders up.
s/(\.md)#[a-z0-9-]+\)/\1)/g
s/\[([^]]*)\]\(#[a-z0-9-]+\)/\1/g
s/\]\((\.\.\/)*(examples\/|LICENSE)/](..\/..\/..\/\2/g
