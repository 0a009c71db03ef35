# Runs before public.sed on the headers of the internal base classes. Doxygen then shows their calls in each class that
# inherits them. A base loses its own comment, and so gets no page.
s/::detail( \{)?$/\1/
/^\/\/\//d
