"""Physical constants and conventions."""

GRAVITY = 9.80665  # m/s²
SEA_WATER_DENSITY = 1025.0  # kg/m³
HOURS_PER_YEAR = 8766.0
