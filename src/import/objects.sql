-- Objects, and the rows that hang from them.

INSERT INTO wallet.objects
SELECT type, name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires,
       ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment,
       id, (object IS NOT NULL)::integer
FROM import_plan
LEFT JOIN (SELECT object FROM import_secrets UNION ALL SELECT object FROM import_passwords) filled ON object = id;

INSERT INTO wallet.enctypes SELECT en_name FROM import_enctypes
UNION SELECT ke_enctype FROM import_keytab_enctypes ON CONFLICT DO NOTHING;
INSERT INTO wallet.sync_targets SELECT st_name FROM import_sync_targets
UNION SELECT ks_target FROM import_keytab_sync ON CONFLICT DO NOTHING;

CREATE TEMP TABLE import_parts ON COMMIT DROP AS
SELECT part, of_type, of_name, value, type, name
FROM (SELECT 'flag', fl_type, fl_name, fl_flag FROM import_flags
      UNION SELECT 'enctype', 'keytab', ke_name, ke_enctype FROM import_keytab_enctypes
      UNION SELECT 'sync target', 'keytab', ks_name, ks_target FROM import_keytab_sync
      UNION SELECT 'Duo key', du_type, du_name, du_key FROM import_duo) parts (part, of_type, of_name, value)
LEFT JOIN import_plan ON (ob_type, ob_name) = (of_type, of_name);
ANALYZE import_parts;

INSERT INTO wallet.flags SELECT type, name, value FROM import_parts
WHERE part = 'flag' AND name IS NOT NULL AND value IN ('locked', 'unchanging');
INSERT INTO wallet.keytab_enctypes SELECT name, value FROM import_parts WHERE part = 'enctype' AND name IS NOT NULL;
INSERT INTO wallet.keytab_sync SELECT name, value FROM import_parts WHERE part = 'sync target' AND name IS NOT NULL;
INSERT INTO wallet.duo SELECT name, type, value FROM import_parts WHERE part = 'Duo key' AND name IS NOT NULL;

INSERT INTO import_notes
SELECT 'dangling reference', format('%s %s', part, value),
       format('left out, because %s:%s does not exist', of_type, of_name)
FROM import_parts WHERE name IS NULL
UNION ALL
SELECT 'unknown flag', format('%s:%s', type, name), format('%s is left out', value)
FROM import_parts WHERE part = 'flag' AND name IS NOT NULL AND value NOT IN ('locked', 'unchanging')
UNION ALL
SELECT 'dangling reference', label, 'it has no Duo integration key, so a get fails'
FROM import_plan p JOIN wallet.types ON ty_name = type
WHERE (ty_class = 'duo' OR ty_class = 'built-in' AND type ~ '^duo(-|$)')
  AND NOT EXISTS (SELECT FROM import_parts WHERE (part, type, name) = ('Duo key', p.type, p.name));
