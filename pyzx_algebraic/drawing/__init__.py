"""Pictures in the paper's notation.

A graph becomes a `scene` of symbols. `placement` gives them rough positions, `columns` puts nodes and
wires in order, and `geometry` gives them room. `page` wraps the result and sets equations, and the back
ends, `figure` and `tikz`, only paint the page.
"""
