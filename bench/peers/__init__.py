"""The same problems in other tools. Each gives the objective and the violation, as hxopt does."""
