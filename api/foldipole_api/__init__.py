"""The HTTP service: routes, authentication and the web page. It never runs NEC."""
