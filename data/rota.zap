// Two workers a day, three days each at most, and never 1 with 2.
SORT worker 5 ;
SORT day 7 ;
PREDICATE works(worker day) ;
FORALL(d) EXISTS(w) works[w d] = 2 ;
FORALL(w) EXISTS(d) works[w d] <= 3 ;
FORALL(d) -works[1 d] -works[2 d] ;
