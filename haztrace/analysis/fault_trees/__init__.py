"""The mathematics of fault trees. docs/fault-tree-maths.md states every formula."""
