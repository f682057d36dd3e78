"""framerel in spreadsheets: the function catalogue, the hosts and the templates."""
