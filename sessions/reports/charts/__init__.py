"""Where the parts of a plot go, for the screen and for reports alike; and plots as SVG."""
