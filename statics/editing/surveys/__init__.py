"""What was measured on a real building: CAD drawings, SVG and surveyed points."""
