// 13 pigeons do not fit into 12 holes.
SORT pigeon 13 ;
SORT hole 12 ;
PREDICATE in(pigeon hole) ;
FORALL(p) EXISTS(h) in[p h] ;
NOTEQ(p q h) -in[p h] -in[q h] ;
