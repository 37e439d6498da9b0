"""Analysis of wave records: plain functions that work along ``time`` on xarray objects."""
