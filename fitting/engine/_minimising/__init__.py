"""Line searches and trust regions (Vicente), and telling a minimum from what only looks like one."""
