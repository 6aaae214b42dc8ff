"""Tables of any provider, as text or in a workbook: time series and scatter tables."""
