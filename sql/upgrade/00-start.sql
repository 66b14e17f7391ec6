\echo Use "ALTER EXTENSION wallet_ext UPDATE" to load this file. \quit

-- Nothing that a user put in the extension's schema may stand in for a built-in.
SET LOCAL search_path = pg_catalog, pg_temp;

