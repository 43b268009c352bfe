(* Times the OCaml compiler's parser, garbage collection included.
   src/bin/compare/driver.rs describes the protocol. *)

let read_file path =
  let channel = open_in_bin path in
  let text = really_input_string channel (in_channel_length channel) in
  close_in channel;
  text

let parse (path, text) =
  let buffer = Lexing.from_string text in
  if Filename.check_suffix path ".mli" then ignore (Sys.opaque_identity (Parse.interface buffer))
  else ignore (Sys.opaque_identity (Parse.implementation buffer))

let accepts file =
  let accepted = try parse file; true with Syntaxerr.Error _ | Lexer.Error _ -> false in
  print_char (if accepted then '1' else '0');
  accepted

let () =
  Warnings.without_warnings @@ fun () ->
  let files =
    String.split_on_char '\n' (read_file Sys.argv.(1))
    |> List.filter (fun path -> path <> "")
    |> List.map (fun path -> (path, read_file path))
    |> List.filter accepts
  in
  print_newline ();
  try
    while true do
      ignore (read_line ());
      let start = Sys.time () in
      List.iter parse files;
      Printf.printf "%f\n%!" (Sys.time () -. start)
    done
  with End_of_file -> ()
