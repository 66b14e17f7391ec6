-- For each database that setup.sql makes.

CREATE EXTENSION wallet_ext;
SELECT wallet_init('tracker_owner');

-- Both roles may say whom a transaction is for.
SELECT wallet_acl_create('django');
SELECT wallet_acl_add('django', 'krb5', login) FROM unnest('{tracker_owner,tracker_web}'::text[]) login;
SELECT wallet_global_acl_set('delegate', 'django');

ALTER DEFAULT PRIVILEGES FOR ROLE tracker_owner GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO tracker_web;
