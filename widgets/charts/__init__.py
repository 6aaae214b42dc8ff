"""Charts as plain values. One painter draws them for the screen, for PNG and for PDF."""
