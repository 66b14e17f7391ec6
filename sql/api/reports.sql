-- The reports in SQL run with the caller's rights, under row-level security. Their bodies are parsed
-- here and now, so no caller's search_path can shape them. Each opens with its checks, in a statement
-- of their own, which runs even when there is no row to report.

CREATE FUNCTION wallet.require_reader() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_reader_wrapper';
COMMENT ON FUNCTION wallet.require_reader IS
    'Internal. For reports: refuses a caller to whom every table would look empty.';

CREATE FUNCTION wallet.require_argument(kind text, value text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_argument_wrapper';
COMMENT ON FUNCTION wallet.require_argument IS
    'Internal. For reports: the same, and refuses a bad argument of that kind.';

CREATE FUNCTION wallet.visible_acl(acl text) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'visible_acl_wrapper';
COMMENT ON FUNCTION wallet.visible_acl IS
    'Internal. For reports: the id of an ACL, or NULL if the caller may not see it.';

CREATE FUNCTION @extschema@.wallet_report_objects() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects IS
    'The objects that the caller may show.';

CREATE FUNCTION @extschema@.wallet_report_objects_type(type text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('type', $1);
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_type = $1 ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_type IS
    'Of the objects that the caller may show, those of one type.';

CREATE FUNCTION @extschema@.wallet_report_objects_owner(acl text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('acl', acl);
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_owner = (SELECT wallet.visible_acl(acl))
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_owner IS
    'Of the objects that the caller may show, those that the ACL owns.';

CREATE FUNCTION @extschema@.wallet_report_objects_unowned() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_owner IS NULL ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unowned IS
    'Of the objects that the caller may show, those with no owner.';

CREATE FUNCTION @extschema@.wallet_report_objects_acl(acl text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('acl', acl);
    SELECT ob_type, ob_name FROM wallet.objects, wallet.visible_acl(acl) AS id
    WHERE id IN (ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags)
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_acl IS
    'Of the objects that the caller may show, those that name the ACL as owner or for any action.';

CREATE FUNCTION @extschema@.wallet_report_objects_flag(flag text) RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('flag', flag);
    SELECT fl_type, fl_name FROM wallet.flags WHERE fl_flag = flag ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_flag IS
    'Of the objects that the caller may show, those with the flag set.';

CREATE FUNCTION @extschema@.wallet_report_objects_host(host text) RETURNS TABLE (type text, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_objects_host_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_objects_host IS
    'Of the objects that the caller may show, those that the is_for_host hook gives to the host.';

CREATE FUNCTION @extschema@.wallet_report_objects_unused() RETURNS TABLE (type text, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_objects_unused_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unused IS
    'Of the objects that the caller may show, those that nobody has ever fetched.';

CREATE FUNCTION @extschema@.wallet_report_objects_unstored() RETURNS TABLE (type text, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ob_type, ob_name FROM wallet.objects WHERE ob_type = 'file' AND ob_stored_on IS NULL
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_unstored IS
    'Of the objects that the caller may show, the files in which nothing has ever been stored.';

CREATE FUNCTION @extschema@.wallet_report_objects_expiring(within interval DEFAULT '30 days')
    RETURNS TABLE (type text, name text, expires timestamptz, expired boolean)
BEGIN ATOMIC
    SELECT wallet.require_argument('interval', within::text);
    SELECT ob_type, ob_name, ob_expires, ob_expires <= statement_timestamp() FROM wallet.objects
    WHERE ob_expires <= statement_timestamp() + within ORDER BY 3, 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_expiring IS
    'Of the objects that the caller may show, those that expire within that time or have expired, earliest first.';

CREATE FUNCTION @extschema@.wallet_report_objects_history()
    RETURNS TABLE (happened timestamptz, principal text, type text, name text, action text, host text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT oh_on, oh_by, oh_type, oh_name, oh_action, oh_from FROM wallet.object_history
    ORDER BY 1, 2, 3, 4, oh_action COLLATE "C", 6;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_objects_history IS
    'The history of the objects that the caller may show, oldest first. ADMIN and audit see destroyed objects too.';

CREATE FUNCTION @extschema@.wallet_report_acls() RETURNS TABLE (id integer, name text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ac_id, ac_name FROM wallet.acls ORDER BY 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_acls IS
    'The ACLs that the caller may see, by name.';

CREATE FUNCTION @extschema@.wallet_report_acls_entry(scheme text, identifier text DEFAULT '')
    RETURNS TABLE (id integer, name text)
BEGIN ATOMIC
    SELECT wallet.require_argument('scheme', scheme), wallet.require_argument('pattern', identifier);
    -- The lateral subquery keeps this to one look-up for each ACL, whatever the planner guesses.
    SELECT ae_id, ac_name
    FROM (SELECT DISTINCT ae_id FROM wallet.acl_entries
          WHERE ae_scheme = scheme AND ae_identifier LIKE '%' || identifier || '%') matching,
         LATERAL (SELECT ac_name FROM wallet.acls WHERE ac_id = ae_id OFFSET 0) acl
    ORDER BY 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_acls_entry IS
    'Of the ACLs that the caller may see, those with an entry of the scheme whose identifier contains the LIKE pattern.';

CREATE FUNCTION @extschema@.wallet_report_acls_nesting(acl text) RETURNS TABLE (id integer, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_nesting_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_nesting IS
    'ADMIN or audit: the ACLs that have this one as a nested entry.';

CREATE FUNCTION @extschema@.wallet_report_acls_empty() RETURNS TABLE (id integer, name text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_empty_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_empty IS
    'ADMIN or audit: the ACLs with no entries.';

CREATE FUNCTION @extschema@.wallet_report_acls_unused()
    RETURNS TABLE (id integer, name text, other_uses text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_unused_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_unused IS
    'ADMIN or audit: the ACLs that no object names. other_uses holds any of ADMIN, audit, delegate, manager and nested.';

CREATE FUNCTION @extschema@.wallet_report_acls_duplicate() RETURNS TABLE (names text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_acls_duplicate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_acls_duplicate IS
    'ADMIN or audit: each set of ACLs that have the same entries.';

CREATE FUNCTION @extschema@.wallet_report_owners(type text, name text)
    RETURNS TABLE (scheme text, identifier text)
BEGIN ATOMIC
    SELECT wallet.require_argument('pattern', type), wallet.require_argument('pattern', name);
    SELECT DISTINCT ae_scheme, ae_identifier
    FROM (SELECT DISTINCT ob_owner FROM wallet.objects WHERE ob_type LIKE type AND ob_name LIKE name) owners,
         LATERAL (SELECT ae_scheme, ae_identifier FROM wallet.acl_entries WHERE ae_id = ob_owner OFFSET 0) entries
    ORDER BY 1, 2;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_owners IS
    'The entries of the owner ACLs of the objects that match two LIKE patterns, and that the caller may show.';

CREATE FUNCTION @extschema@.wallet_report_audit_object_names()
    RETURNS TABLE (type text, name text, reason text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_audit_object_names_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_audit_object_names IS
    'ADMIN or audit: the objects whose names the verify_name hook rejects.';

CREATE FUNCTION @extschema@.wallet_report_audit_acl_names()
    RETURNS TABLE (id integer, name text, reason text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_audit_acl_names_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_audit_acl_names IS
    'ADMIN or audit: the ACLs whose names the verify_acl_name hook rejects, by id.';

CREATE FUNCTION @extschema@.wallet_report_schemes() RETURNS TABLE (name text, class text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT as_name, as_class FROM wallet.acl_schemes ORDER BY 1;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_schemes IS
    'The schemes of ACL entry, each built-in or registered.';

CREATE FUNCTION @extschema@.wallet_report_types() RETURNS TABLE (name text, class text)
BEGIN ATOMIC
    SELECT wallet.require_reader();
    SELECT ty_name, ty_class FROM wallet.types ORDER BY 1;
END;
COMMENT ON FUNCTION @extschema@.wallet_report_types IS
    'The types of object, each built-in, registered or duo.';

CREATE FUNCTION @extschema@.wallet_report_access(type text, name text)
    RETURNS TABLE (action text, principal text, source text, acl text, entry_acl text, scheme text,
                   identifier text, expires timestamptz, blocked text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_report_access_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_report_access IS
    'ADMIN or audit: who can reach the object, a row for each action, principal and entry. principal is NULL for an entry whose members cannot be listed.';
