"""The message tables, one file per topic. `report/catalog.py` lists them."""
