"""Reading fault trees."""
