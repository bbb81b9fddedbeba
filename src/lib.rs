mod proof; mod source; mod settings; mod family; mod objects;
