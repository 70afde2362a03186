"""Find people, organisations, places, dates and money, and apply users' corrections to them."""
