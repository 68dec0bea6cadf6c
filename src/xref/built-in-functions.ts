/**
 * The functions that Erlang's runtime has built in. xref leaves their calls out of its graph. A test compares
 * the list with `erlang:is_builtin/3`.
 */
import { type FunctionId, functionId } from "../analysis/ids.js";
import { memoized } from "../common/memoized.js";

/** Those of OTP 29, by module: each name, and after the slash one digit for each of its arities. */
const BUILT_IN: Record<string, string> = {
  atomics: `add/3 add_get/3 compare_exchange/4 exchange/3 get/2 info/1 put/3`,
  binary: `at/2 compile_pattern/1 copy/12 decode_unsigned/12 encode_unsigned/12 first/1 last/1
    list_to_bin/1 longest_common_prefix/1 longest_common_suffix/1 match/23 matches/23 part/23
    referenced_byte_size/1 split/23`,
  code: `coverage_support/0 get_coverage/2 get_coverage_mode/01 get_debug_info/1 reset_coverage/1
    set_coverage_mode/1`,
  erl_ddll: `demonitor/1 format_error_int/1 info/2 loaded_drivers/0 monitor/2 try_load/3 try_unload/2`,
  erl_debugger: `breakpoint/3 breakpoints/13 instrumentations/0 peek_stack_frame_slot/4 peek_xreg/3
    register/1 stack_frames/2 supported/0 toggle_instrumentations/1 unregister/2 whereis/0
    xregs_count/1`,
  erlang: `!/2 */2 +/12 ++/2 -/12 --/2 //2 /=/2 </2 =/=/2 =:=/2 =</2 ==/2 >/2 >=/2 abs/1 adler32/12
    adler32_combine/3 alias/1 and/2 append/2 append_element/2 apply/23 atom_to_binary/2
    atom_to_list/1 band/2 binary_part/23 binary_to_atom/2 binary_to_existing_atom/2
    binary_to_float/1 binary_to_list/13 binary_to_term/12 bit_size/1 bitstring_to_list/1 bnot/1
    bor/2 bsl/2 bsr/2 bump_reductions/1 bxor/2 byte_size/1 call_on_load_function/1
    cancel_timer/12 ceil/1 check_old_code/1 crc32/12 crc32_combine/3 date/0 decode_packet/3
    delete_element/2 delete_module/1 demonitor/12 display/1 display_string/2
    dist_ctrl_get_data/1 dist_ctrl_get_data_notification/1 dist_ctrl_get_opt/2
    dist_ctrl_input_handler/2 dist_ctrl_put_data/2 dist_ctrl_set_opt/3 dist_get_stat/1 div/2
    dt_append_vm_tag_data/1 dt_get_tag/0 dt_get_tag_data/0 dt_prepend_vm_tag_data/1 dt_put_tag/1
    dt_restore_tag/1 dt_spread_tag/1 element/2 erase/01 error/123 exit/123 exit_signal/23
    external_size/12 finish_after_on_load/2 finish_loading/1 float/1 float_to_binary/12
    float_to_list/12 floor/1 fun_info/2 fun_info_mfa/1 fun_to_list/1 function_exported/3 get/01
    get_keys/01 get_module_info/12 group_leader/0 halt/2 has_prepared_code_on_load/1 hd/1
    hibernate/3 insert_element/3 integer_to_binary/12 integer_to_list/12 iolist_size/1
    iolist_to_binary/1 iolist_to_iovec/1 is_atom/1 is_binary/1 is_bitstring/1 is_boolean/1
    is_builtin/3 is_float/1 is_function/12 is_integer/13 is_list/1 is_map/1 is_map_key/2
    is_number/1 is_pid/1 is_port/1 is_process_alive/1 is_record/123 is_reference/1 is_tuple/1
    length/1 link/12 list_to_atom/1 list_to_binary/1 list_to_bitstring/1 list_to_existing_atom/1
    list_to_float/1 list_to_pid/1 list_to_port/1 list_to_ref/1 list_to_tuple/1 load_nif/2
    loaded/0 localtime/0 localtime_to_universaltime/2 make_fun/3 make_ref/0 make_tuple/23
    map_get/2 map_size/1 match_spec_test/3 max/2 md5/1 md5_final/1 md5_init/0 md5_update/2 min/2
    module_loaded/1 monitor/23 monitor_node/23 monotonic_time/01 nif_error/12 node/01 nodes/012
    not/1 now/0 or/2 phash/2 phash2/12 pid_to_list/1 port_get_data/1 port_set_data/2
    port_to_list/1 ports/0 posixtime_to_universaltime/1 pre_loaded/0 process_flag/2
    process_info/12 processes/0 put/2 raise/3 read_timer/12 ref_to_list/1 register/2
    registered/0 rem/2 resume_process/1 round/1 self/0 send/23 send_after/34 seq_trace/2
    seq_trace_info/1 seq_trace_print/12 setelement/3 setnode/2 size/1 spawn/3 spawn_link/3
    spawn_opt/4 spawn_request_abandon/1 split_binary/2 start_timer/34 statistics/1 subtract/2
    system_flag/2 system_info/1 system_profile/02 system_time/01 term_to_binary/12
    term_to_iovec/12 throw/1 time/0 time_offset/01 timestamp/0 tl/1 trace_delivered/1
    trace_info/2 trunc/1 tuple_size/1 tuple_to_list/1 unalias/1 unique_integer/01
    universaltime/0 universaltime_to_localtime/1 universaltime_to_posixtime/1 unlink/1
    unregister/1 whereis/1 xor/2 yield/0`,
  error_logger: `warning_map/0`,
  erts_debug: `breakpoint/2 copy_shared/2 dirty/3 dirty_cpu/2 dirty_io/2 disassemble/1 dist_ext_to_term/2
    flat_size/1 get_internal_state/1 instructions/0 interpreter_size/0 lcnt_clear/0
    lcnt_collect/0 lcnt_control/12 map_info/1 same/2 set_internal_state/2 size_shared/1
    unaligned_bitstring/2`,
  erts_internal: `abort_pending_connection/2 atomics_new/2 beamfile_chunk/2 beamfile_module_md5/1
    binary_to_integer/2 check_dirty_process_code/2 check_process_code/1 cmp_term/2
    counters_add/3 counters_get/2 counters_info/1 counters_new/1 counters_put/3
    create_dist_channel/3 dirty_process_handle_signals/1 dist_spawn_request/4
    erase_persistent_terms/0 ets_lookup_binary_info/2 ets_raw_first/1 ets_raw_next/2
    ets_super_user/1 garbage_collect/1 gather_alloc_histograms/1 gather_carrier_info/1
    get_creation/0 get_dflags/0 group_leader/23 is_process_alive/2 is_process_executing_dirty/1
    is_system_process/1 list_to_integer/2 map_hashmap_children/1 map_next/3 map_to_tuple_keys/1
    new_connection/1 no_aux_work_threads/0 notify_breakpoint_hit/3 open_port/2
    perf_counter_unit/0 port_call/3 port_close/1 port_command/3 port_connect/2 port_control/3
    port_info/12 prepare_loading/2 process_display/2 process_flag/3 processes_next/1
    purge_module/2 request_system_task/34 scheduler_wall_time/1 spawn_request/4
    spawn_system_process/3 suspend_process/2 system_check/1 system_monitor/13 term_to_string/2
    term_type/1 time_unit/0 trace/34 trace_info/3 trace_pattern/34 trace_session_create/3
    trace_session_destroy/1`,
  erts_literal_area_collector: `release_area_switch/0 send_copy_request/3`,
  erts_trace_cleaner: `check/0 send_trace_clean_signal/1`,
  ets: `delete/12 delete_object/2 first/1 first_lookup/1 give_away/3 info/12 insert/2 insert_new/2
    internal_delete_all/2 internal_request_all/0 internal_select_delete/2 is_compiled_ms/1
    last/1 last_lookup/1 lookup/2 lookup_element/34 match/123 match_object/123
    match_spec_compile/1 match_spec_run_r/3 member/2 new/2 next/2 next_lookup/2 prev/2
    prev_lookup/2 rename/2 safe_fixtable/2 select/123 select_count/2 select_replace/2
    select_reverse/123 setopts/2 slot/2 take/2 update_counter/34 update_element/34 whereis/1`,
  file: `native_name_encoding/0`,
  io: `printable_range/0`,
  lists: `keyfind/3 keymember/3 keysearch/3 member/2 reverse/2`,
  maps: `find/2 from_keys/2 from_list/1 get/2 is_key/2 keys/1 merge/2 put/3 remove/2 take/2 update/3
    values/1`,
  math: `acos/1 acosh/1 asin/1 asinh/1 atan/1 atan2/2 atanh/1 ceil/1 cos/1 cosh/1 erf/1 erfc/1 exp/1
    floor/1 fmod/2 log/1 log10/1 log2/1 pow/2 sin/1 sinh/1 sqrt/1 tan/1 tanh/1`,
  net_kernel: `dflag_unicode_io/1`,
  os: `env/0 getenv/1 getpid/0 perf_counter/0 putenv/2 set_signal/2 system_time/01 timestamp/0
    unsetenv/1`,
  persistent_term: `erase/1 get/012 info/0 put/2 put_new/2`,
  prim_file: `internal_name2native/1 internal_native2name/1 internal_normalize_utf8/1 is_translatable/1`,
  re: `compile/12 import/1 inspect/2 internal_run/4 run/23 version/0`,
  records: `create/4 get/2 get_definition/2 get_field_names/1 get_module/1 get_name/1 is_exported/1
    update/4`,
  string: `list_to_float/1`,
  unicode: `bin_is_7bit/1 characters_to_binary/2 characters_to_list/2`,
};

/** Functions that were written in Erlang from the release `before` on, and built in until then. */
const ONCE_BUILT_IN = [
  {
    before: 26,
    module: "erlang",
    entries: "binary_to_integer/12 display_string/1 list_to_integer/12",
  },
  { before: 26, module: "string", entries: "list_to_integer/1" },
  { before: 28, module: "erlang", entries: "system_monitor/012" },
];
/** These went the other way in OTP 26. */
const BUILT_IN_FROM_26 = "max/2 min/2";

function idsIn(entries: string): FunctionId[] {
  return Array.from(entries.matchAll(/(\S+)\/(\d+)/g)).flatMap(([, name, arities]) =>
    [...arities].map((arity) => functionId(name, Number(arity))),
  );
}

/** By module. It may have functions that only a later release has at all. */
export const builtInFunctions = memoized(
  (release: number): ReadonlyMap<string, ReadonlySet<FunctionId>> => {
    const byModule = new Map(
      Object.entries(BUILT_IN).map(([module, entries]) => [module, new Set(idsIn(entries))]),
    );
    for (const { before, module, entries } of ONCE_BUILT_IN)
      if (release < before) for (const id of idsIn(entries)) byModule.get(module)?.add(id);
    if (release < 26) for (const id of idsIn(BUILT_IN_FROM_26)) byModule.get("erlang")?.delete(id);
    return byModule;
  },
);
