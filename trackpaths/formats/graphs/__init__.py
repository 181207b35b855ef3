"""One module for each format of graph, and the tables of edges and of nodes."""
