"""The worksheet: its layouts, its rows, and how a draft of edits to them becomes one change set."""
