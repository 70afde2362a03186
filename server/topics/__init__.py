"""Let editors keep their own list of topics, and teach it. Whatever calls this must require `Role.EDITOR`."""
