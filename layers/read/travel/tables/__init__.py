"""Tables of travel costs, as routers export them and people type them."""
