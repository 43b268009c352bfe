(* A leftist heap, and a sort that uses it. *)
module Heap (Order : sig type t val compare : t -> t -> int end) = struct
  type t = Empty | Node of { rank : int; top : Order.t; left : t; right : t }

  let rank = function Empty -> 0 | Node { rank; _ } -> rank

  let node top a b =
    if rank a >= rank b then Node { rank = rank b + 1; top; left = a; right = b }
    else Node { rank = rank a + 1; top; left = b; right = a }

  let rec merge a b =
    match a, b with
    | Empty, heap | heap, Empty -> heap
    | Node x, Node y when Order.compare x.top y.top <= 0 -> node x.top x.left (merge x.right b)
    | _, Node y -> node y.top y.left (merge a y.right)

  let add heap value = merge heap (node value Empty Empty)

  let sort ?(limit = max_int) values =
    let rec drain count sorted = function
      | Node { top; left; right; _ } when count < limit ->
        drain (count + 1) (top :: sorted) (merge left right)
      | _ -> List.rev sorted
    in
    List.fold_left add Empty values |> drain 0 []
end

let () =
  let module Ints = Heap (Int) in
  let total = ref 0 in
  List.iter
    (fun n ->
      total := !total + n * n;
      Printf.printf "%d (%d so far)\n" n !total)
    (Ints.sort ~limit:3 [ 5; 3; 8; -1; 13 ])

