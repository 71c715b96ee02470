"""The algebra that casbridge does itself: ideals of points, certificates and fans."""
