"""The value of any PyZX graph. docs/architecture.md explains the stages."""
