"""Work on units, their failures, and the proof tests that fault trees assume."""
