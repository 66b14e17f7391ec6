-- Decides what each type, scheme, ACL and object is called here.

-- Before schema 0.10 there was one Duo type, so a key had none. Wallet's upgrade to 0.10 leaves the
-- type empty on MySQL, and on SQLite swaps it with the key.
WITH mended AS (
    UPDATE import_duo SET du_type = 'duo', du_key = du_type
    WHERE du_key = 'duo' AND du_type ~ '^DI[0-9A-Z]+$' RETURNING du_name)
INSERT INTO import_notes
SELECT 'Duo key', format('duo:%s', du_name), 'Wallet''s upgrade had swapped it with the type, which is mended' FROM mended;
UPDATE import_duo SET du_type = keyless.type
FROM (SELECT ob_name, min(ob_type) FROM import_objects JOIN import_types ON ty_name = ob_type
      WHERE ty_class = 'Wallet::Object::Duo'
        AND NOT EXISTS (SELECT FROM import_duo WHERE (du_name, du_type) = (ob_name, ob_type))
      GROUP BY ob_name) keyless (name, type)
WHERE du_type = '' AND du_name = keyless.name;

CREATE TEMP TABLE import_renames (kind text, old text, reason text, new text) ON COMMIT DROP;

CREATE TEMP TABLE import_used_types ON COMMIT DROP AS
SELECT *, coalesce(class ~ '^Wallet::Object::Duo(::|$)', false)
          OR name IN (SELECT du_type FROM import_duo) AS is_duo
FROM (SELECT name, sum(uses) AS uses, (SELECT min(ty_class) FROM import_types WHERE ty_name = name) AS class
      FROM (SELECT ob_type, count(*) FROM import_objects GROUP BY ob_type
            -- A Duo type works here even if it has no object yet.
            UNION ALL SELECT ty_name, 0 FROM import_types WHERE ty_class ~ '^Wallet::Object::Duo(::|$)') types (name, uses)
      GROUP BY name) used;

-- Only Wallet's own verifier is known to mean what ours means.
CREATE TEMP TABLE import_used_schemes ON COMMIT DROP AS
SELECT *, coalesce((name, class) IN (
    ('krb5', 'Wallet::ACL::Krb5'), ('krb5-regex', 'Wallet::ACL::Krb5::Regex'),
    ('nested', 'Wallet::ACL::Nested'), ('external', 'Wallet::ACL::External'),
    ('ldap-attr', 'Wallet::ACL::LDAP::Attribute'), ('ldap-attr-root', 'Wallet::ACL::LDAP::Attribute::Root'),
    ('netdb', 'Wallet::ACL::NetDB'), ('netdb-root', 'Wallet::ACL::NetDB::Root')), false) AS is_stock
FROM (SELECT ae_scheme AS name, count(*) AS uses,
             (SELECT min(as_class) FROM import_acl_schemes WHERE as_name = ae_scheme) AS class
      FROM import_acl_entries GROUP BY ae_scheme) used;

INSERT INTO import_renames
SELECT *, left(regexp_replace(lower(old COLLATE "C"), '[^a-z0-9]', '-', 'g'), 23) || '-' || left(md5(old), 8)
FROM (SELECT 'type', name, wallet.import_flaw('keyword', name) FROM import_used_types
      UNION ALL
      SELECT 'scheme', name, CASE
          WHEN NOT is_stock AND name IN (SELECT as_name FROM wallet.acl_schemes WHERE as_class = 'built-in')
          THEN format('the built-in scheme %s may not mean what %s means', name, coalesce(class, 'the source'))
          ELSE wallet.import_flaw('keyword', name) END
      FROM import_used_schemes) names (kind, old, reason)
WHERE reason IS NOT NULL;

-- No call could name these.
INSERT INTO import_renames
SELECT *, left(regexp_replace(old COLLATE "C", '[^!-~]', '_', 'g'), 200) || '~' || left(md5(old), 8)
FROM (SELECT 'ACL', ac_name COLLATE "C", CASE WHEN ac_name ~ '^[0-9]+$' THEN 'the name is all numbers'
                                              ELSE wallet.import_flaw('name', ac_name) END
      FROM import_acls
      UNION ALL
      SELECT 'object', ob_name, wallet.import_flaw('name', ob_name)
      FROM import_objects GROUP BY ob_name) names (kind, old, reason)
WHERE reason IS NOT NULL;
ANALYZE import_renames;

INSERT INTO import_notes
SELECT 'renamed', format('%s %s', kind, old), format('now %s, because %s', new, reason) FROM import_renames;

WITH added AS (
    INSERT INTO wallet.types (ty_name, ty_class)
    SELECT coalesce(new, name), 'duo' FROM import_used_types LEFT JOIN import_renames ON (kind, old) = ('type', name)
    WHERE is_duo
    ON CONFLICT (ty_name) DO UPDATE SET ty_class = 'duo'
    WHERE types.ty_class = 'registered' AND types.ty_function IS NULL RETURNING ty_name)
INSERT INTO import_notes
SELECT 'unknown class', format('type %s', ty_name),
       format('a Duo type stands in for %s, and a get gives the labelled keys and host', coalesce(class, 'it'))
FROM import_used_types LEFT JOIN import_renames ON (kind, old) = ('type', name)
JOIN added ON ty_name = coalesce(new, name)
WHERE class IS DISTINCT FROM 'Wallet::Object::Duo' OR ty_name !~ '^duo-';

-- An unknown type is stored like file. Its objects keep their ACLs, history and any data.
WITH added AS (
    INSERT INTO wallet.types (ty_name)
    SELECT coalesce(new, name) FROM import_used_types LEFT JOIN import_renames ON (kind, old) = ('type', name)
    ON CONFLICT DO NOTHING RETURNING ty_name)
INSERT INTO import_notes
SELECT 'unknown type', ty_name,
       format('registered for its objects (%s); it stores data like file, and %s does not run',
              uses, coalesce(class, 'its class'))
FROM import_used_types LEFT JOIN import_renames ON (kind, old) = ('type', name)
JOIN added ON ty_name = coalesce(new, name);

INSERT INTO import_notes
SELECT 'unknown class', format('type %s', name), format('the built-in type stands in for %s', coalesce(class, 'it'))
FROM import_used_types JOIN wallet.types ON ty_name = name AND ty_class = 'built-in'
WHERE coalesce(class, '') !~ ('^Wallet::Object::' || initcap(split_part(name, '-', 1)) || '(::|$)');

-- An unknown scheme gets no verifier, so its entries are kept and grant nothing.
WITH added AS (
    INSERT INTO wallet.acl_schemes (as_name)
    SELECT coalesce(new, name) FROM import_used_schemes LEFT JOIN import_renames ON (kind, old) = ('scheme', name)
    ON CONFLICT DO NOTHING RETURNING as_name)
INSERT INTO import_notes
SELECT 'unknown scheme', as_name,
       format('its entries (%s) grant nothing until wallet_scheme_register replaces %s',
              uses, coalesce(class, 'its verifier'))
FROM import_used_schemes LEFT JOIN import_renames ON (kind, old) = ('scheme', name)
JOIN added ON as_name = coalesce(new, name);
