"""People, organisations, places, dates and money: finding them, and what users change about them."""
