"""The value of any PyZX graph. docs/evaluation.md explains the stages."""
