"""Who may reach the dashboards: the address, local accounts and OpenID Connect."""
