\echo Use "CREATE EXTENSION wallet_ext" to load this file. \quit

-- Nothing that a user put in the extension's schema may stand in for a built-in.
SET LOCAL search_path = pg_catalog, pg_temp;

DO $$
BEGIN
    IF getdatabaseencoding() <> 'UTF8' THEN
        RAISE EXCEPTION 'wallet_ext needs a UTF8 database, and this one is %', getdatabaseencoding()
            USING ERRCODE = 'feature_not_supported',
                  HINT = 'Create the database with ENCODING ''UTF8''.';
    END IF;
END
$$;

CREATE SCHEMA wallet;
COMMENT ON SCHEMA wallet IS 'Tables of wallet_ext. Row-level security decides what each caller sees.';

-- Names are collated in byte order, so that a new C library can never reorder their indexes.
-- Their length is checked by the triggers, which can say which name is at fault.

-- Takes back whatever ALTER DEFAULT PRIVILEGES handed out: TRIGGER on a table, or CREATE on
-- the schema, would be a way to run code as a superuser.
CREATE PROCEDURE wallet.revoke_all(kind text, object text, privileges aclitem[], owner oid)
LANGUAGE plpgsql AS $$
DECLARE
    role_name text;
BEGIN
    FOR role_name IN
        SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM aclexplode(privileges) WHERE grantee <> owner
    LOOP
        EXECUTE format('REVOKE ALL ON %s %s FROM %s', kind, object, role_name);
    END LOOP;
END
$$;

-- Puts a table behind the one door.
--   readers: the condition under which a row is seen; NULL for nobody but superusers
--   writers: the condition under which clients may write, as far as row-level security goes
--            (the triggers decide the rest); 'superuser' for them alone; NULL for no client
--   signal:  the cache that a change empties
--   dumped:  the rows that pg_dump takes
CREATE PROCEDURE wallet.secure(
    tbl regclass, readers text, writers text, signal text DEFAULT NULL, dumped text DEFAULT '')
LANGUAGE plpgsql AS $$
DECLARE
    class pg_class := (SELECT c FROM pg_class c WHERE c.oid = tbl);
    guard text := format('wallet.guard_statement(%L, %L)',
                         CASE WHEN writers IS NULL THEN 'sealed' ELSE 'open' END,
                         coalesce(signal, ''));
BEGIN
    CALL wallet.revoke_all('TABLE', tbl::text, class.relacl, class.relowner);
    EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tbl);
    IF readers IS NOT NULL THEN
        EXECUTE format('GRANT SELECT ON %s TO PUBLIC', tbl);
        EXECUTE format('CREATE POLICY see ON %s FOR SELECT USING (%s)', tbl, readers);
    END IF;
    IF writers <> 'superuser' THEN
        EXECUTE format('GRANT INSERT, UPDATE, DELETE ON %s TO PUBLIC', tbl);
        EXECUTE format('CREATE POLICY add ON %s FOR INSERT WITH CHECK (%s)', tbl, writers);
        EXECUTE format('CREATE POLICY change ON %s FOR UPDATE USING (%s) WITH CHECK (true)',
                       tbl, readers);
        EXECUTE format('CREATE POLICY remove ON %s FOR DELETE USING (%s)', tbl, readers);
    END IF;
    IF writers IS NOT NULL THEN
        EXECUTE format('CREATE TRIGGER check_row BEFORE INSERT OR UPDATE OR DELETE ON %s '
                       'FOR EACH ROW EXECUTE FUNCTION wallet.check_row()', tbl);
        EXECUTE format('CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON %s '
                       'FOR EACH ROW EXECUTE FUNCTION wallet.record_row()', tbl);
    END IF;
    EXECUTE format('CREATE TRIGGER guard_before BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE '
                   'ON %s EXECUTE FUNCTION %s', tbl, guard);
    EXECUTE format('CREATE TRIGGER guard_after AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE '
                   'ON %s EXECUTE FUNCTION %s', tbl, guard);
    EXECUTE format('ALTER TABLE %s ENABLE ALWAYS TRIGGER guard_before, '
                   'ENABLE ALWAYS TRIGGER guard_after', tbl);
    IF dumped IS NOT NULL THEN
        PERFORM pg_extension_config_dump(tbl, dumped);
    END IF;
END
$$;

-- For a table that auditors read and administrators write.
CREATE PROCEDURE wallet.secure_for_admins(tbl regclass, signal text, dumped text DEFAULT '')
LANGUAGE sql AS $$
    CALL wallet.secure(tbl, '(SELECT wallet.caller_is_auditor())', '(SELECT wallet.caller_is_admin())',
                       signal, dumped)
$$;

-- Comments a relation, then its columns from a list of names and texts.
CREATE PROCEDURE wallet.describe(rel regclass, summary text, VARIADIC columns text[])
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('COMMENT ON %s %s IS %L',
                   (SELECT CASE relkind WHEN 'v' THEN 'VIEW' ELSE 'TABLE' END
                    FROM pg_class WHERE oid = rel), rel, summary);
    FOR i IN 1 .. cardinality(columns) BY 2 LOOP
        EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', rel, columns[i], columns[i + 1]);
    END LOOP;
END
$$;

-- The condition under which a row is seen, if its key is that of an object or of an object's ACL.
-- An index can serve both halves.
CREATE FUNCTION wallet.shown(key text, type text, source text) RETURNS text
RETURN format('wallet.any_key(%1$I, (SELECT wallet.caller_is_auditor()), ''auditor'', NULL, NULL) OR '
              'wallet.has_key(%1$I, (SELECT wallet.key_filter(NULL::%2$s, %3$L, NULL, NULL)), %3$L, NULL, NULL)',
              key, type, source);
