"""A grammar of CSV tables and rules, written by a linguist or learned."""
