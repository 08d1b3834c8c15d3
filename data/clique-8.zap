// No graph of 9 nodes has a clique of 8 and a colouring with 7.
SORT node 9 ;
SORT member 8 ;
SORT colour 7 ;
PREDICATE edge(node node) ;
PREDICATE clique(member node) ;
PREDICATE colour(node colour) ;
FORALL(n) EXISTS(c) colour[n c] ;
FORALL(m) EXISTS(n) clique[m n] ;
NOTEQ(a b c) -edge[a b] -colour[a c] -colour[b c] ;
NOTEQ(k m n) -clique[k n] -clique[m n] ;
NOTEQ(k m a b) -clique[k a] -clique[m b] edge[a b] ;
