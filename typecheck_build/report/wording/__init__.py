"""The message tables, one file a topic. `report.messages` lists them."""
