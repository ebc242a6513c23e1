"""Thrustline's window and command line. All mechanics is in `statics`."""
