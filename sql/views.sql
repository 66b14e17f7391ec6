CREATE VIEW wallet.object_details WITH (security_invoker) AS
SELECT o.*,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_owner) AS ob_owner_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_get) AS ob_acl_get_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_store) AS ob_acl_store_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_show) AS ob_acl_show_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_destroy) AS ob_acl_destroy_name,
       (SELECT ac_name FROM wallet.acls WHERE ac_id = ob_acl_flags) AS ob_acl_flags_name,
       ARRAY(SELECT fl_flag::text FROM wallet.flags
             WHERE fl_type = ob_type AND fl_name = ob_name ORDER BY fl_flag) AS ob_flags,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_by ELSE moved.oh_by END AS ob_downloaded_by,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_from ELSE moved.oh_from END AS ob_downloaded_from,
       CASE WHEN recent.oh_id > coalesce(moved.oh_id, 0) THEN recent.oh_on ELSE moved.oh_on END AS ob_downloaded_on
FROM wallet.objects o
LEFT JOIN LATERAL (
    -- Ordered like the index, and not by oh_id alone, so that no plan walks the whole history.
    SELECT oh_id, oh_by, oh_from, oh_on FROM ONLY wallet.object_history
    WHERE oh_object = ob_id AND oh_action >= 'get' AND oh_action <= 'get'
    ORDER BY oh_action DESC, oh_id DESC LIMIT 1
) moved ON true
LEFT JOIN (
    -- Read once, and not for each object, since it has no index.
    SELECT DISTINCT ON (oh_object) oh_object, oh_id, oh_by, oh_from, oh_on FROM wallet.object_journal
    WHERE oh_action = 'get' ORDER BY oh_object, oh_id DESC
) recent ON recent.oh_object = ob_id;

DO $$
DECLARE
    source record;
BEGIN
    FOR source IN
        SELECT attname, col_description(attrelid, attnum) AS comment FROM pg_attribute
        WHERE attrelid = 'wallet.objects'::regclass AND attnum > 0
    LOOP
        EXECUTE format('COMMENT ON COLUMN wallet.object_details.%I IS %L', source.attname, source.comment);
    END LOOP;
END
$$;
CALL wallet.describe('wallet.object_details', 'The objects that the caller may show, with ACL names, flags and the last get.',
    'ob_owner_name', 'Name of the owner ACL.',
    'ob_acl_get_name', 'Name of the get ACL.',
    'ob_acl_store_name', 'Name of the store ACL.',
    'ob_acl_show_name', 'Name of the show ACL.',
    'ob_acl_destroy_name', 'Name of the destroy ACL.',
    'ob_acl_flags_name', 'Name of the flags ACL.',
    'ob_flags', 'The flags that are set.',
    'ob_downloaded_by', 'Who last fetched the secret.',
    'ob_downloaded_from', 'From which host.',
    'ob_downloaded_on', 'When.');
