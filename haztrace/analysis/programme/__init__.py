"""The rest of the safety programme: what a log can be made to require before service."""
