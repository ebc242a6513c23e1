"""What every layer uses: errors, geometry, units, declared fields, records and drawings."""
