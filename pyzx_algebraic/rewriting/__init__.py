"""The rules of the algebraic ZX-calculus, `simplify`, and the ways out to plain ZX and ZH."""
