/** What takes the place of each function of OTP that has a direct successor. */
import { functionId, RemoteId } from "../../analysis/ids.js";

export interface Successor {
  /** The new code, in which `$1` is the first argument of the old call. */
  template: string;
  /** The first release in which every minor version can run it. */
  since: number;
  /** Absent if it gives the same results and errors on each release from `sameSince` on. */
  assumes?: string;
  sameSince?: number;
}

/** Stands for any release that a project may still support. */
const ALWAYS = 0;

const same = (template: string, since = ALWAYS, sameSince = since): Successor => ({
  template,
  since,
  sameSince,
});
const close = (template: string, since: number, assumes: string): Successor => ({
  template,
  since,
  assumes,
});

const ERRORS = "nothing depends on the error that a bad argument raises";
const NUMBERS =
  "nothing depends on the sequence of random numbers or on the state of its generator, and that all of the process's code moves to rand";
const HASHES = "no hash is stored, or compared with one from the old function";
const MAC_STATE = `the state reaches only the mac functions, and that ${ERRORS}`;
const STREAM = "nothing depends on the check that the stream is open";
const SSH = `the ssh application is in the release, and that ${ERRORS}`;

const digests = ["md4", "md5", "sha"].flatMap((name): [string, Successor][] => [
  [`crypto:${name}/1`, close(`crypto:hash(${name}, $1)`, 17, ERRORS)],
  ...[
    ["init/0", `init(${name})`],
    ["update/2", "update($1, $2)"],
    ["final/1", "final($1)"],
  ].map(([old, call]): [string, Successor] => [
    `crypto:${name}_${old}`,
    close(`crypto:hash_${call}`, 17, "the state reaches only the hash functions"),
  ]),
]);

const TABLE: Record<string, Successor> = {
  "auth:cookie/0": same("erlang:get_cookie()"),
  "auth:is_auth/1": same("case net_adm:ping($1) of pong -> yes; pang -> no end"),
  // OTP advises a function that returns a list. This is the one that the old function calls.
  "calendar:local_time_to_universal_time/1": same("erlang:localtime_to_universaltime($1)"),
  "code:lib_dir/2": close(
    "filename:join(code:lib_dir($1), $2)",
    ALWAYS,
    "the application is found, and is not in an archive",
  ),
  "core_lib:get_anno/1": close("cerl:get_ann($1)", ALWAYS, ERRORS),
  "core_lib:set_anno/2": close("cerl:set_ann($1, $2)", ALWAYS, ERRORS),

  ...Object.fromEntries(digests),
  "crypto:cmac/3": close(
    "crypto:mac(cmac, $1, $2, $3)",
    23,
    `the cipher has kept its name, and that ${ERRORS}`,
  ),
  "crypto:cmac/4": close(
    "crypto:macN(cmac, $1, $2, $3, $4)",
    23,
    `the cipher has kept its name, and that ${ERRORS}`,
  ),
  "crypto:hmac/3": close("crypto:mac(hmac, $1, $2, $3)", 23, ERRORS),
  "crypto:hmac/4": close("crypto:macN(hmac, $1, $2, $3, $4)", 23, ERRORS),
  "crypto:hmac_init/2": close("crypto:mac_init(hmac, $1, $2)", 23, MAC_STATE),
  "crypto:hmac_update/2": close("crypto:mac_update($1, $2)", 23, MAC_STATE),
  "crypto:hmac_final/1": close("crypto:mac_final($1)", 23, MAC_STATE),
  "crypto:hmac_final_n/2": close("crypto:mac_finalN($1, $2)", 23, MAC_STATE),
  "crypto:md5_mac/2": close("crypto:mac(hmac, md5, $1, $2)", 23, ERRORS),
  "crypto:sha_mac/2": close("crypto:mac(hmac, sha, $1, $2)", 23, ERRORS),
  "crypto:poly1305/2": close("crypto:mac(poly1305, $1, $2)", 23, ERRORS),
  "crypto:rand_bytes/1": close(
    "crypto:strong_rand_bytes($1)",
    ALWAYS,
    "the system has enough entropy, without which the new function fails",
  ),
  // Not rand:uniform/1, which older releases advise: its numbers can be predicted.
  "crypto:rand_uniform/2": close(
    "$1 + crypto:strong_rand_range($2 - $1)",
    28,
    `both bounds are integers, and that ${ERRORS}`,
  ),
  "crypto:start/0": same("application:start(crypto)"),
  "crypto:stop/0": same("application:stop(crypto)"),

  "dbg:stop_clear/0": same("dbg:stop()", ALWAYS, 25),
  "disk_log:accessible_logs/0": same("{disk_log:all(), []}", 24, 25),
  "disk_log:inc_wrap_file/1": close("disk_log:next_file($1)", 26, "the log is a wrap log"),
  "disk_log:lclose/1": same("disk_log:close($1)", ALWAYS, 25),
  "erlang:hash/2": close("erlang:phash2($1, $2) + 1", ALWAYS, HASHES),
  "erlang:now/0": close(
    "erlang:timestamp()",
    18,
    "nothing needs each value to be unique, or greater than the last",
  ),
  "erlang:phash/2": close("erlang:phash2($1, $2) + 1", ALWAYS, HASHES),
  "filename:safe_relative_path/1": close(
    'filelib:safe_relative_path($1, ".")',
    23,
    "the path is relative to the working directory, whose symbolic links are now followed",
  ),
  "ftp:stop_service/1": same("ftp:close($1)", ALWAYS, 25),

  "http_uri:decode/1": close("uri_string:unquote($1)", 25, `the text is UTF-8, and that ${ERRORS}`),
  "http_uri:encode/1": close(
    "uri_string:quote($1)",
    25,
    "more characters may be encoded: !$()*, control characters and all beyond ASCII",
  ),
  "httpd:parse_query/1": same("uri_string:dissect_query($1)", 21, 25),
  "httpd_util:decode_hex/1": same("uri_string:unquote($1)", 25),
  "httpd_util:encode_hex/1": same('uri_string:quote($1, "!$()*")', 25),
  "httpd_util:flatlength/1": close("erlang:iolist_size($1)", ALWAYS, "the argument is an iolist"),
  "httpd_util:hexlist_to_integer/1": close(
    "erlang:list_to_integer($1, 16)",
    ALWAYS,
    "the text is hexadecimal digits alone",
  ),
  "httpd_util:integer_to_hexlist/1": close("erlang:integer_to_list($1, 16)", ALWAYS, ERRORS),
  "httpd_util:strip/1": close(
    "string:trim($1)",
    20,
    "line breaks and other white space may go too",
  ),

  "lists:zf/2": same("lists:filtermap($1, $2)", 17),
  "net:broadcast/3": same("rpc:eval_everywhere($1, $2, $3)"),
  "net:call/4": same("rpc:call($1, $2, $3, $4)"),
  "net:cast/4": same("rpc:cast($1, $2, $3, $4)"),
  "net:ping/1": same("net_adm:ping($1)"),
  "net:sleep/1": close("timer:sleep($1)", ALWAYS, "a time of more than 49 days need not fail"),
  "public_key:ssh_decode/2": close("ssh_file:decode($1, $2)", 24, SSH),
  "public_key:ssh_encode/2": close("ssh_file:encode($1, $2)", 24, SSH),
  "public_key:ssh_hostkey_fingerprint/1": close("ssh:hostkey_fingerprint($1)", 24, SSH),
  "public_key:ssh_hostkey_fingerprint/2": close("ssh:hostkey_fingerprint($1, $2)", 24, SSH),
  "queue:lait/1": same("queue:liat($1)"),

  "random:seed/0": close("rand:seed(exsss)", 22, NUMBERS),
  "random:seed/1": close("rand:seed(exsss, $1)", 22, NUMBERS),
  "random:seed/3": close("rand:seed(exsss, {$1, $2, $3})", 22, NUMBERS),
  "random:uniform/0": close("rand:uniform()", 18, NUMBERS),
  "random:uniform/1": close("rand:uniform($1)", 18, NUMBERS),

  "rpc:safe_multi_server_call/2": close("rpc:multi_server_call($1, $2)", ALWAYS, ERRORS),
  "rpc:safe_multi_server_call/3": close("rpc:multi_server_call($1, $2, $3)", ALWAYS, ERRORS),
  "ssl:negotiated_next_protocol/1": close(
    "ssl:negotiated_protocol($1)",
    18,
    "nothing matches on the reason for which no protocol was negotiated",
  ),
  "zlib:adler32/2": close("erlang:adler32($2)", ALWAYS, STREAM),
  "zlib:adler32/3": close("erlang:adler32($2, $3)", ALWAYS, STREAM),
  "zlib:adler32_combine/4": close("erlang:adler32_combine($2, $3, $4)", ALWAYS, STREAM),
  "zlib:crc32/2": close("erlang:crc32($2)", ALWAYS, STREAM),
  "zlib:crc32/3": close("erlang:crc32($2, $3)", ALWAYS, STREAM),
  "zlib:crc32_combine/4": close("erlang:crc32_combine($2, $3, $4)", ALWAYS, STREAM),
};

let successors: ReadonlyMap<RemoteId, Successor> | undefined;

/** By the old function. */
export function allSuccessors(): ReadonlyMap<RemoteId, Successor> {
  successors ??= new Map(
    Object.entries(TABLE).map(([written, successor]) => {
      const [module, name, arity] = written.split(/[:/]/);
      return [RemoteId.of(module, functionId(name, Number(arity))), successor];
    }),
  );
  return successors;
}
