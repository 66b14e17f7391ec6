-- Decides which file holds each object's data.

-- Wallet writes a new password over whatever is there until one counts as stored.
CREATE TEMP TABLE import_passwords (object bigint PRIMARY KEY) ON COMMIT DROP;
INSERT INTO import_passwords SELECT id FROM import_plan WHERE type = 'password' AND ob_stored_on IS NULL;
INSERT INTO import_notes
SELECT 'new password', label, 'Wallet had not generated it yet, so it is generated now'
FROM import_plan JOIN import_passwords ON object = id;

CREATE TEMP TABLE import_holders ON COMMIT DROP AS
SELECT id, label, ob_type, ob_name, ob_bytes, ob_stored_on FROM import_plan
WHERE NOT (type = 'password' AND ob_stored_on IS NULL)
  AND type NOT IN (SELECT ty_name FROM wallet.types
                   WHERE ty_class = 'duo' OR ty_class = 'built-in' AND ty_name ~ '^(keytab|duo)');
ANALYZE import_holders;

-- The client sends the data of each row, and then sends it again to be verified.
CREATE TEMP TABLE import_secrets (
    object bigint PRIMARY KEY, label text, folder text, path text, size bigint) ON COMMIT DROP;
CREATE TEMP TABLE import_verified (object bigint PRIMARY KEY) ON COMMIT DROP;

INSERT INTO import_secrets
SELECT id, label, fi_type, fi_path, fi_size
FROM import_holders JOIN import_files ON (fi_type, fi_bytes) = (ob_type, ob_bytes)
WHERE fi_bucket = left(md5(fi_bytes), 2);

-- Perl's drivers may have recoded the name on its way to the database, but not the file's name.
INSERT INTO import_secrets
SELECT id, label, fi_type, fi_path, fi_size
FROM import_files
CROSS JOIN LATERAL (VALUES (fi_as_latin1), (convert_from(fi_bytes, 'LATIN1'))) spellings (spelling)
JOIN import_holders ON (ob_type, ob_name) = (fi_type, spelling)
WHERE fi_bucket = left(md5(fi_bytes), 2)
  AND NOT EXISTS (SELECT FROM import_objects WHERE (ob_type, ob_bytes) = (fi_type, fi_bytes))
ON CONFLICT DO NOTHING;
ANALYZE import_secrets;

-- More likely a slip than a loss, and a second run could not mend it.
INSERT INTO import_obstacles
SELECT format('objects of type %s were stored (%s), and %s', ob_type, count(*),
              CASE WHEN ob_type IN (SELECT fo_type FROM import_folders)
                   THEN 'their folder has a file for none of them' ELSE 'no folder was given for them' END),
       CASE ob_type WHEN 'file' THEN 'Give Wallet''s FILE_BUCKET with --files.'
                    ELSE 'Give Wallet''s PWD_FILE_BUCKET with --passwords.' END
       || ' If the data is lost, give an empty folder.'
FROM import_holders
WHERE ob_stored_on IS NOT NULL AND ob_type IN ('file', 'password')
  AND ob_type NOT IN (SELECT DISTINCT folder FROM import_secrets)
  AND (ob_type NOT IN (SELECT fo_type FROM import_folders) OR ob_type IN (SELECT DISTINCT fi_type FROM import_files))
GROUP BY ob_type ORDER BY ob_type;

INSERT INTO import_obstacles
SELECT format('the source has no type %s', fo_type), 'Give --folder a name from Wallet''s table of types.'
FROM import_folders WHERE fo_type NOT IN ('file', 'password')
  AND fo_type NOT IN (SELECT ty_name FROM import_types UNION SELECT name FROM import_used_types);

INSERT INTO import_notes
SELECT 'missing file', label, CASE WHEN ob_type IN (SELECT fo_type FROM import_folders)
    THEN 'it was stored, but has no file, so it has no data until it is stored again'
    ELSE format('it has no data, because --folder %s=FOLDER was not given', ob_type) END
FROM import_holders
WHERE (ob_stored_on IS NOT NULL
       -- Other types, such as wa-keyring, write their files without a store.
       OR ob_type NOT IN ('file', 'password') AND ob_type NOT IN (SELECT fo_type FROM import_folders))
  AND NOT EXISTS (SELECT FROM import_secrets WHERE object = id)
UNION ALL
SELECT 'unused file', format('%s in the %s folder', fi_path, fi_type), 'left out, because Wallet serves it for no object'
FROM import_files WHERE NOT EXISTS (SELECT FROM import_secrets WHERE (folder, path) = (fi_type, fi_path));
