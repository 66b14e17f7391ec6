-- All that needs a superuser. Run it once with psql, and give the two roles a way to log in.

\set ON_ERROR_STOP on

-- The owner runs manage.py, whose tests need a database of their own. The web role serves requests.
CREATE ROLE tracker_owner LOGIN CREATEDB;
CREATE ROLE tracker_web LOGIN;

CREATE DATABASE tracker OWNER tracker_owner;
\connect tracker
\ir setup_wallet.sql

-- Only a superuser can install the wallet, so each test database is a copy of this one.
CREATE DATABASE tracker_template OWNER tracker_owner;
\connect tracker_template
\ir setup_wallet.sql
